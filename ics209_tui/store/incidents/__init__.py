"""The incidents in the data folder: their files, which reports count, and the index that lists them."""
