"""The web page: `serving` takes requests and hands them to workers, which run `pages` and `api`."""
