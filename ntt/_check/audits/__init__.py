"""An audit: some other function or program, checked over many sizes and inputs."""
