"""The kernels that turn vertices and images into pixels. They know no context, only the settings they are given."""
