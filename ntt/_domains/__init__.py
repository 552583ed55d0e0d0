"""The kinds of coefficient. Only a domain knows how its elements are stored."""
