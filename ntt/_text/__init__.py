"""Numbers to and from files, as people save them."""
