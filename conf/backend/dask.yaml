# A Dask cluster: one that is started on this machine, or your own
name: dask
address: null         # of a scheduler, such as tcp://host:8786
scheduler_file: null  # or the file that `dask scheduler --scheduler-file` writes
wait: 3600            # seconds to wait while there are no workers; null: for ever
