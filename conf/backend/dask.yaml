# A Dask cluster: a local one, or the scheduler at an address such as tcp://host:8786
name: dask
address: null
