"""What happens to a fragment, from its attributes to the buffers (sections 3.8 to 4.1). Every primitive shares it."""
