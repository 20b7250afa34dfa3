"""Tables, sessions, migrations, the queue and the embedded server."""
