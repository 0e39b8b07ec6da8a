"""The multi-tenant service: `sync` with a tenant key, an object store and Dask workers."""
