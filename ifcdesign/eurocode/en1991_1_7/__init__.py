"""EN 1991-1-7: accidental actions, and the robustness of buildings."""
