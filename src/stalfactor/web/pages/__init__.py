"""The pages. They run in a worker process, on the same jobs as the commands."""
