"""The pixel path (sections 3.6 and 4.3): unpacking, the transfer chain, imaging, zoom and packing."""
