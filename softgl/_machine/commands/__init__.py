"""The commands, a module for each topic of the specification. They check their arguments, set state and call down.

Importing this package declares them all.
"""

from softgl._machine.commands import (  # noqa: F401
    array_pointers,
    attachments,
    attribute_stacks,
    blit,
    buffer_objects,
    color_tables,
    convolution,
    coordinates,
    display_lists,
    draw_pixels,
    evaluators,
    fragment_operations,
    framebuffer_bindings,
    histogram,
    lighting,
    multisample_textures,
    occlusion_queries,
    pixel_modes,
    queries,
    raster_position,
    rasterization,
    read_pixels,
    renderbuffers,
    selection,
    texture_images,
    texture_queries,
    texture_state,
    vertex_array_objects,
    vertex_arrays,
    vertices,
    whole_framebuffer,
)
