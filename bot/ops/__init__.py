"""What an operator runs and watches: the server, health pages, logs and the doctor."""
