"""Many models in one command: in this process, in processes of this machine, or on a dask cluster."""
