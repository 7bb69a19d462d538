"""What the building asks of its ties: its class, what stands on what, and the load of one storey."""
