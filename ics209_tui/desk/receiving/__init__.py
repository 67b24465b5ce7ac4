"""Reports on their way in: fetched, put together from their parts, verified and filed."""
