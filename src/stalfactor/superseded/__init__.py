"""The rules of earlier releases. Only stored jobs are computed by them, so that they keep verifying."""
