"""The commands, a module for each topic of the specification. They check their arguments, set state and call down.

Importing this package declares them all.
"""

from softgl._machine.commands import (  # noqa: F401
    array_pointers,
    attribute_stacks,
    buffer_objects,
    color_tables,
    convolution,
    coordinates,
    display_lists,
    draw_pixels,
    evaluators,
    fragment_operations,
    histogram,
    lighting,
    occlusion_queries,
    pixel_modes,
    queries,
    raster_position,
    rasterization,
    read_pixels,
    selection,
    texture_images,
    texture_queries,
    texture_state,
    vertex_arrays,
    vertices,
    whole_framebuffer,
)

from softgl._machine.commands import unbuilt  # noqa: F401  # isort: skip
