"""Plan many items, each on its own.

A `Request` becomes one `Task` for each item. The runner hands the unfinished ones to an `Executor` (local
processes or a Dask cluster) and puts each `ItemResult` in the `Store`, from which a `Catalogue` reads them
back one at a time for the summary and the exports.
"""
