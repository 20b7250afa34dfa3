"""What pages and the API share: a transaction per request, guards, and downloads."""
