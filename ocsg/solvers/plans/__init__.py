"""Problems and plans as kernels hold them, and the flows that find the cheapest amounts."""
