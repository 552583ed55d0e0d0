"""The engines written in C++, one for each instruction set."""
