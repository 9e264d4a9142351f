"""What surrounds the pages: the server, the navigation and the page frame."""
