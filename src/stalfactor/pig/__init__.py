"""The daily pig-house model of Aarnink et al. (2018), on arrays that carry a batch."""
