"""What an office adds to the built-in checks: the rules of its plug-ins, and limits written in TOML.

They are applied to finished results and only ever add checks, so they cannot change what ours found.
"""
