"""A valid call of every command, and how to see what it did.

A sample gives C's arguments. A vector of fixed length is spread out, and values beyond the last parameter are dropped,
so one sample serves glColor3f, glColor4ubv and their kin.
"""

import re

import numpy as np
from OpenGL import GL
from OpenGL.GL import *

from conformance.pyopengl.kit import *

T = "(u?[bsifd])"
SAMPLES = {}


def sample(pattern, *arguments, see=None, before=None, after=None):
    """`see` is a name for glGetDoublev, or a function. An argument may be a function too, which is called each time."""
    SAMPLES[re.compile(f"(gl{pattern})")] = Sample(arguments, see, before, after)


def sample_of(name):
    return next((found for pattern, found in SAMPLES.items() if pattern.fullmatch(name)), None)


# Vertices and current values
for stem, state in {
    "Color[34]": GL_CURRENT_COLOR,
    "SecondaryColor3": lambda: glGetFloatv(GL_CURRENT_SECONDARY_COLOR)[:3],
    "Normal3": GL_CURRENT_NORMAL,
    "TexCoord[1-4]": GL_CURRENT_TEXTURE_COORDS,
    "Index": GL_CURRENT_INDEX,
    "FogCoord": GL_CURRENT_FOG_COORD,
    "RasterPos[2-4]": GL_CURRENT_RASTER_POSITION,
    "WindowPos[23]": GL_CURRENT_RASTER_POSITION,
}.items():
    sample(f"{stem}{T}v?", *((0, 0, 0, 1) if "Raster" in stem else (1, 0, 1, 1)), see=state)
sample(f"MultiTexCoord[1-4]{T}v?", GL_TEXTURE0, 1, 2, 3, 4, see=GL_CURRENT_TEXTURE_COORDS)
sample("EdgeFlagv?", 0, see=GL_EDGE_FLAG)
POINT = {"before": calls((glTranslatef, 0.125, 0.125, 0), (glBegin, GL_POINTS)), "see": calls((glEnd,), (picture,))}
sample(f"Vertex[2-4]{T}v?", 0, 0, 0, 1, **POINT)
sample(f"Rect{T}v?", -1, -1, 0, 1, see=picture)
sample("Begin", GL_POINTS, see=calls((glVertex2f, 0.125, 0.125), (glEnd,), (picture,)))
sample("End", before=calls((glBegin, GL_POINTS), (glVertex2f, 0.125, 0.125)), see=picture)

# Matrices
MATRIX = f32(np.arange(16))
sample("(Load|Mult)(Transpose)?Matrix[fd]", *MATRIX.tolist(), see=GL_MODELVIEW_MATRIX)
sample("(Translate|Scale|Rotate)[fd]", 90, 2, 3, 4, see=GL_MODELVIEW_MATRIX)
sample("Frustum|glOrtho", -1, 2, -3, 4, 5, 6, see=GL_MODELVIEW_MATRIX)
sample("LoadIdentity", before=calls((glScalef, 2, 2, 2)), see=GL_MODELVIEW_MATRIX)
sample("PushMatrix", see=GL_MODELVIEW_STACK_DEPTH, after=glPopMatrix)
sample("PopMatrix", before=glPushMatrix, see=GL_MODELVIEW_STACK_DEPTH)
sample("PushAttrib", GL_FOG_BIT, see=GL_ATTRIB_STACK_DEPTH, after=glPopAttrib)
sample("PopAttrib", before=calls((glPushAttrib, GL_FOG_BIT)), see=GL_ATTRIB_STACK_DEPTH)
sample("PushClientAttrib", 1, see=GL_CLIENT_ATTRIB_STACK_DEPTH, after=glPopClientAttrib)
sample("PopClientAttrib", before=calls((glPushClientAttrib, 1)), see=GL_CLIENT_ATTRIB_STACK_DEPTH)

# Commands that set one variable: the arguments, and then its name.
for pattern, (*arguments, variable) in {
    "ActiveTexture": (GL_TEXTURE1, GL_ACTIVE_TEXTURE),
    "ClientActiveTexture": (GL_TEXTURE1, GL_CLIENT_ACTIVE_TEXTURE),
    "AlphaFunc": (GL_LESS, 1, GL_ALPHA_TEST_REF),
    "BlendColor": (1, 0, 1, 1, GL_BLEND_COLOR),
    "BlendEquation(Separate)?": (GL_MIN, GL_MAX, GL_BLEND_EQUATION),
    "BlendFunc(Separate)?": (GL_SRC_ALPHA, GL_ONE, GL_ONE, GL_ONE, GL_BLEND_SRC),
    "ClearAccum": (1, 0, 1, 1, GL_ACCUM_CLEAR_VALUE),
    "ClearColor": (1, 0, 1, 1, GL_COLOR_CLEAR_VALUE),
    "ClearDepth": (0, GL_DEPTH_CLEAR_VALUE),
    "ClearIndex": (3, GL_INDEX_CLEAR_VALUE),
    "ClearStencil": (3, GL_STENCIL_CLEAR_VALUE),
    "ClipControl": (GL_UPPER_LEFT, GL_ZERO_TO_ONE, GL_CLIP_ORIGIN),
    "ColorMask": (1, 0, 1, 0, GL_COLOR_WRITEMASK),
    "ColorMaterial": (GL_FRONT, GL_EMISSION, GL_COLOR_MATERIAL_PARAMETER),
    "CullFace": (GL_FRONT, GL_CULL_FACE_MODE),
    "DepthFunc": (GL_EQUAL, GL_DEPTH_FUNC),
    "DepthMask": (0, GL_DEPTH_WRITEMASK),
    "DepthRange": (1, 0, GL_DEPTH_RANGE),
    "Disable": (GL_DITHER, GL_DITHER),
    "Enable": (GL_FOG, GL_FOG),
    "(En|Dis)ableClientState": (GL_NORMAL_ARRAY, GL_NORMAL_ARRAY),
    "DrawBuffer": (GL_FRONT, GL_DRAW_BUFFER),
    "Fog[fi]": (GL_FOG_START, 2, GL_FOG_START),
    "Fog[fi]v": (GL_FOG_COLOR, [1, 0, 1, 1], GL_FOG_COLOR),
    "FrontFace": (GL_CW, GL_FRONT_FACE),
    "Hint": (GL_FOG_HINT, GL_NICEST, GL_FOG_HINT),
    "IndexMask": (5, GL_INDEX_WRITEMASK),
    "LightModel[fi]": (GL_LIGHT_MODEL_TWO_SIDE, 1, GL_LIGHT_MODEL_TWO_SIDE),
    "LightModel[fi]v": (GL_LIGHT_MODEL_AMBIENT, [1, 0, 1, 1], GL_LIGHT_MODEL_AMBIENT),
    "LineStipple": (2, 5, GL_LINE_STIPPLE_PATTERN),
    "LineWidth": (2, GL_LINE_WIDTH),
    "ListBase": (2, GL_LIST_BASE),
    "LogicOp": (GL_XOR, GL_LOGIC_OP_MODE),
    "MapGrid1[fd]": (2, 3, 4, GL_MAP1_GRID_DOMAIN),
    "MapGrid2[fd]": (2, 3, 4, 5, 6, 7, GL_MAP2_GRID_DOMAIN),
    "MatrixMode": (GL_TEXTURE, GL_MATRIX_MODE),
    "PixelStore[fi]": (GL_UNPACK_ROW_LENGTH, 3, GL_UNPACK_ROW_LENGTH),
    "PixelTransfer[fi]": (GL_RED_SCALE, 3, GL_RED_SCALE),
    "PixelZoom": (2, 3, GL_ZOOM_Y),
    "PointParameter[fi]": (GL_POINT_SIZE_MIN, 2, GL_POINT_SIZE_MIN),
    "PointParameter[fi]v": (GL_POINT_DISTANCE_ATTENUATION, [1, 2, 3], GL_POINT_DISTANCE_ATTENUATION),
    "PointSize": (2, GL_POINT_SIZE),
    "PolygonMode": (GL_FRONT, GL_LINE, GL_POLYGON_MODE),
    "PolygonOffset": (2, 3, GL_POLYGON_OFFSET_UNITS),
    "ReadBuffer": (GL_FRONT, GL_READ_BUFFER),
    "SampleCoverage": (0, 1, GL_SAMPLE_COVERAGE_INVERT),
    "SampleMaski": (0, 5, GL_SAMPLE_MASK),
    "Scissor": (1, 2, 3, 4, GL_SCISSOR_BOX),
    "ShadeModel": (GL_FLAT, GL_SHADE_MODEL),
    "StencilFunc": (GL_LESS, 2, 3, GL_STENCIL_VALUE_MASK),
    "StencilMask": (3, GL_STENCIL_WRITEMASK),
    "StencilOp": (GL_ZERO, GL_INCR, GL_DECR, GL_STENCIL_PASS_DEPTH_PASS),
    "Viewport": (1, 2, 3, 4, GL_VIEWPORT),
}.items():
    sample(pattern, *arguments, see=variable)

# Families of setters and getters: their leading arguments, a parameter of one value, and one of four.
for stem, (leading, one, value, four) in {
    "Light": ((GL_LIGHT1,), GL_SPOT_EXPONENT, 3, GL_POSITION),
    "Material": ((GL_FRONT,), GL_SHININESS, 3, GL_DIFFUSE),
    "TexEnv": ((GL_TEXTURE_ENV,), GL_TEXTURE_ENV_MODE, GL_DECAL, GL_TEXTURE_ENV_COLOR),
    "TexGen": ((GL_S,), GL_TEXTURE_GEN_MODE, GL_SPHERE_MAP, GL_OBJECT_PLANE),
    "TexParameter": ((GL_TEXTURE_2D,), GL_TEXTURE_WRAP_S, GL_CLAMP, GL_TEXTURE_BORDER_COLOR),
}.items():
    getter = getattr(GL, f"glGet{stem}fv")
    sample(f"{stem}[fid]", *leading, one, value, see=calls((getter, *leading, one)))
    sample(f"{stem}[fid]v", *leading, four, [1, 0, 1, 1], see=calls((getter, *leading, four)))
    sample(f"Get{stem}[fid]v", *leading, one, Out(1))
sample("Get(Boolean|Integer|Float|Double)v", GL_VIEWPORT, Out(4))
sample("ClipPlane", GL_CLIP_PLANE0, 1, 2, 3, 4, see=calls((glGetClipPlane, GL_CLIP_PLANE0)))
sample("GetClipPlane", GL_CLIP_PLANE0, Out(4), before=calls((glClipPlane, GL_CLIP_PLANE0, [1, 2, 3, 4])))
sample("IsEnabled", GL_DITHER)
sample("GetError|glFinish|glFlush")
sample("GetString", GL_RED)
sample("GetMultisamplefv", GL_RED, 0, Out(2))
sample("GetPointerv", GL_NORMAL_ARRAY_POINTER, Out(1))

# Pixels
STIPPLE = u8(np.arange(128))
sample("PolygonStipple", STIPPLE, see=glGetPolygonStipple)
sample("GetPolygonStipple", Out(128), before=calls((glPolygonStipple, STIPPLE)))
sample("PixelMap(f|ui|us)v", GL_PIXEL_MAP_I_TO_I, 2, [3, 4], see=calls((glGetPixelMapfv, GL_PIXEL_MAP_I_TO_I)))
sample("GetPixelMap(f|ui|us)v", GL_PIXEL_MAP_R_TO_R, Out(1))
sample("Clear", GL_COLOR_BUFFER_BIT, before=calls((glClearColor, 1, 0, 0, 1)), see=picture)
sample(
    "Accum", GL_LOAD, 1, before=PAINTED, see=calls((glClear, GL_COLOR_BUFFER_BIT), (glAccum, GL_RETURN, 1), (picture,))
)
sample("Bitmap", 3, 1, 0, 0, 1, 1, u8([0xA0, 0, 0, 0]), see=picture)
sample("DrawPixels", 1, 1, *BYTES, TEXEL, see=picture)
sample("ReadPixels", 0, 0, 2, 1, *BYTES, Out(8, "u1"), before=PAINTED)
sample("CopyPixels", 4, 4, 2, 2, GL_COLOR, before=calls((glRectf, 0, 0, 1, 1)), see=picture)

# Textures
for n, target in enumerate((GL_TEXTURE_1D, GL_TEXTURE_2D, GL_TEXTURE_3D), 1):
    texture = {"before": calls((new_texture, target), (PAINTED,)), "see": calls((glGetTexImage, target, 0, *BYTES))}
    origin, ones = [0] * n, [1] * n
    sample(f"TexImage{n}D", target, 0, GL_RGBA8, *ones, 0, *BYTES, TEXEL, **texture)
    sample(f"TexSubImage{n}D", target, 0, *origin, *ones, *BYTES, TEXEL, **texture)
    sample(f"CopyTexImage{n}D", target, 0, GL_RGB8, 0, 0, *ones, 0, **texture)
    sample(f"CopyTexSubImage{n}D", target, 0, *origin, 0, 0, *ones, **texture)
    sample(f"CompressedTexImage{n}D", target, 0, GL_RED, *ones, 0, 4, TEXEL)
    sample(f"CompressedTexSubImage{n}D", GL_RED, 0, *origin, *ones, GL_RED, 4, TEXEL)
    attached = calls(
        (
            glGetFramebufferAttachmentParameteriv,
            GL_FRAMEBUFFER,
            GL_COLOR_ATTACHMENT0,
            GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE,
        )
    )
    attachment = {"before": new_framebuffer, "see": attached}
    sample(
        f"FramebufferTexture{n}D",
        GL_FRAMEBUFFER,
        GL_COLOR_ATTACHMENT0,
        target,
        calls((new_texture, target)),
        0,
        0,
        **attachment,
    )
SAMPLED = {"before": bound(glGenTextures, glBindTexture, GL_TEXTURE_2D_MULTISAMPLE)}
SAMPLED["see"] = calls((glGetTexLevelParameteriv, GL_TEXTURE_2D_MULTISAMPLE, 0, GL_TEXTURE_WIDTH))
sample("TexImage2DMultisample", GL_TEXTURE_2D_MULTISAMPLE, 4, GL_RGBA8, 3, 2, 1, **SAMPLED)
sample("TexImage3DMultisample", GL_RED, 4, GL_RGBA8, 3, 2, 1, 1)
sample("GetTexImage", GL_TEXTURE_2D, 0, *BYTES, Out(4, "u1"), before=new_texture)
sample("GetCompressedTexImage", GL_TEXTURE_2D, 0, Out(4, "u1"), before=new_texture)
sample("GetTexLevelParameter[fi]v", GL_TEXTURE_2D, 0, GL_TEXTURE_WIDTH, Out(1), before=new_texture)
sample("GenerateMipmap", GL_TEXTURE_2D, before=new_texture)
sample("BindTexture", GL_TEXTURE_2D, lambda: int(glGenTextures(1)), see=is_bound(GL_TEXTURE_BINDING_2D))
sample("AreTexturesResident", 1, lambda: [new_texture()], Out(1))
PRIORITY = calls((glGetTexParameterfv, GL_TEXTURE_2D, GL_TEXTURE_PRIORITY))
sample("PrioritizeTextures", 1, lambda: [new_texture()], [0], see=PRIORITY)

# Objects
sample("Gen(Textures|Buffers|Queries|Framebuffers|Renderbuffers|VertexArrays)", 1, Out(1))
for stem, make, binding in (
    ("Texture", new_texture, GL_TEXTURE_BINDING_2D),
    ("Buffer", new_buffer, GL_ARRAY_BUFFER_BINDING),
    ("Framebuffer", new_framebuffer, GL_FRAMEBUFFER_BINDING),
    ("Renderbuffer", new_renderbuffer, GL_RENDERBUFFER_BINDING),
    ("VertexArray", new_vertex_array, GL_VERTEX_ARRAY_BINDING),
):
    sample(f"Is{stem}", make)
    sample(f"Delete{stem}s", 1, lambda make=make: [make()], see=is_bound(binding))
    target = (
        () if stem == "VertexArray" else (GL_ARRAY_BUFFER if stem == "Buffer" else getattr(GL, f"GL_{stem.upper()}"),)
    )
    sample(f"Bind{stem}(EXT)?", *target, 0, before=make, see=is_bound(binding))

FILLED = calls((new_buffer,), (glBufferData, GL_ARRAY_BUFFER, 4, b"abcd", GL_STATIC_DRAW))
BUFFER = {"before": FILLED, "see": calls((glGetBufferSubData, GL_ARRAY_BUFFER, 0, 4))}
sample("BufferData", GL_ARRAY_BUFFER, 4, TEXEL, GL_STATIC_DRAW, **BUFFER)
sample("BufferSubData", GL_ARRAY_BUFFER, 0, 4, TEXEL, **BUFFER)
sample("GetBufferSubData", GL_ARRAY_BUFFER, 0, 4, Out(4, "u1"), before=FILLED)
sample("GetBufferParameteriv", GL_ARRAY_BUFFER, GL_BUFFER_SIZE, Out(1), before=FILLED)
sample("GetBufferPointerv", GL_ARRAY_BUFFER, GL_BUFFER_MAP_POINTER, Out(1), before=FILLED)
MAPPED = calls((glGetBufferParameteriv, GL_ARRAY_BUFFER, GL_BUFFER_MAPPED))
sample("MapBuffer", GL_ARRAY_BUFFER, GL_READ_ONLY, before=FILLED, see=MAPPED)
sample(
    "UnmapBuffer", GL_ARRAY_BUFFER, before=calls((FILLED,), (glMapBuffer, GL_ARRAY_BUFFER, GL_READ_ONLY)), see=MAPPED
)

sample("IsQuery", new_query)
sample("DeleteQueries", 1, lambda: [new_query()])
sample("BeginQuery", GL_SAMPLES_PASSED, new_query, after=calls((glEndQuery, GL_SAMPLES_PASSED)))
sample("EndQuery", GL_SAMPLES_PASSED, before=bound(glGenQueries, glBeginQuery, GL_SAMPLES_PASSED))
sample("GetQueryiv", GL_SAMPLES_PASSED, GL_CURRENT_QUERY, Out(1))
sample("GetQueryObjectu?iv", new_query, GL_QUERY_RESULT, Out(1))

WIDTH = GL_RENDERBUFFER, GL_RENDERBUFFER_WIDTH
RENDERBUFFER = {"before": new_renderbuffer, "see": calls((glGetRenderbufferParameteriv, *WIDTH))}
sample("RenderbufferStorage", GL_RENDERBUFFER, GL_RGBA8, 3, 2, **RENDERBUFFER)
sample("RenderbufferStorageMultisample", GL_RENDERBUFFER, 4, GL_RGBA8, 3, 2, **RENDERBUFFER)
sample("GetRenderbufferParameteriv", *WIDTH, Out(1), before=new_renderbuffer)
COLOR = GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0
sample("FramebufferRenderbuffer", *COLOR, GL_RENDERBUFFER, new_renderbuffer, **attachment)
sample("FramebufferTextureLayer", *COLOR, calls((new_texture, GL_TEXTURE_3D)), 0, 0, **attachment)
sample(
    "GetFramebufferAttachmentParameteriv", *COLOR, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, Out(1), before=new_framebuffer
)
sample("CheckFramebufferStatus", GL_FRAMEBUFFER, before=new_framebuffer)
sample(
    "BlitFramebuffer",
    4,
    4,
    6,
    6,
    0,
    0,
    2,
    2,
    GL_COLOR_BUFFER_BIT,
    GL_NEAREST,
    before=calls((glRectf, 0, 0, 1, 1)),
    see=picture,
)

# Vertex arrays
ARRAYS = calls((glEnableClientState, GL_VERTEX_ARRAY), (glVertexPointer, 2, GL_FLOAT, 0, CORNERS))
DRAWN = {"before": ARRAYS, "see": picture}
for stem, array, variable, arguments in (
    ("Color", GL_COLOR_ARRAY, GL_CURRENT_COLOR, (3, GL_FLOAT)),
    ("SecondaryColor", GL_SECONDARY_COLOR_ARRAY, GL_CURRENT_SECONDARY_COLOR, (3, GL_FLOAT)),
    ("TexCoord", GL_TEXTURE_COORD_ARRAY, GL_CURRENT_TEXTURE_COORDS, (3, GL_FLOAT)),
    ("Normal", GL_NORMAL_ARRAY, GL_CURRENT_NORMAL, (GL_FLOAT,)),
    ("Index", GL_INDEX_ARRAY, GL_CURRENT_INDEX, (GL_FLOAT,)),
    ("FogCoord", GL_FOG_COORD_ARRAY, GL_CURRENT_FOG_COORD, (GL_FLOAT,)),
    ("EdgeFlag", GL_EDGE_FLAG_ARRAY, GL_EDGE_FLAG, ()),
):
    element = calls(
        (glEnableClientState, array), (glBegin, GL_POINTS), (glArrayElement, 0), (glEnd,), (glGetFloatv, variable)
    )
    sample(
        f"{stem}Pointer",
        *arguments,
        0,
        f32([1, 0, 1]) if arguments else u8([0]),
        see=lambda see=element: np.ravel(see())[:3],
    )
DRAW = calls((glEnableClientState, GL_VERTEX_ARRAY), (glDrawArrays, GL_TRIANGLES, 0, 3), (picture,))
sample("VertexPointer", 2, GL_FLOAT, 0, CORNERS, see=DRAW)
sample("InterleavedArrays", GL_V2F, 0, CORNERS, see=DRAW)
sample("ArrayElement", 0, before=calls((ARRAYS,), (POINT["before"],)), see=POINT["see"])
sample("DrawArrays", GL_TRIANGLES, 0, 3, **DRAWN)
sample("DrawElements", GL_TRIANGLES, 3, GL_UNSIGNED_SHORT, TRIANGLE, **DRAWN)
sample("DrawRangeElements", GL_TRIANGLES, 0, 2, 3, GL_UNSIGNED_SHORT, TRIANGLE, **DRAWN)
sample("MultiDrawArrays", GL_TRIANGLES, [0], [3], 1, **DRAWN)
sample("MultiDrawElements", GL_TRIANGLES, [3], GL_UNSIGNED_SHORT, np.array([TRIANGLE.ctypes.data], "u8"), 1, **DRAWN)

# Display lists, selection and feedback
sample("NewList", 2, GL_COMPILE, see=GL_LIST_INDEX, after=glEndList)
sample("EndList", before=calls((glNewList, 2, GL_COMPILE)), see=GL_LIST_INDEX)
sample("GenLists", 1)
sample("IsList", new_list)
sample("DeleteLists", new_list, 1, see=calls((glIsList, 1)))
sample("CallList", new_list, see=picture)
sample("CallLists", 1, GL_UNSIGNED_BYTE, u8([1]), before=new_list, see=picture)
SELECTING, HITS = calls((glRenderMode, GL_SELECT), (glPushName, 7)), calls(RECTANGLE, (glRenderMode, GL_RENDER))
SELECTION = calls((glSelectBuffer, 16), (SELECTING,))
sample("InitNames|glPopName|glPushName|glLoadName", 5, before=SELECTION, see=HITS)
sample("RenderMode", GL_RENDER, before=calls((SELECTION,), RECTANGLE))
sample("SelectBuffer", 4, Out(4), see=GL_SELECTION_BUFFER_SIZE)
sample("FeedbackBuffer", 4, GL_2D, Out(4), see=GL_FEEDBACK_BUFFER_SIZE)
FEEDBACK = calls((glFeedbackBuffer, 64, GL_3D), (glRenderMode, GL_FEEDBACK))
sample("PassThrough", 5, before=FEEDBACK, see=calls((glRenderMode, GL_RENDER)))

# Evaluators
for n, target, domain in (1, GL_MAP1_VERTEX_3, (0, 1, 3, 1)), (2, GL_MAP2_VERTEX_3, (0, 1, 3, 1) * 2):
    mapped = calls((getattr(GL, f"glMap{n}f"), target, *[0, 1] * n, np.zeros((1,) * n + (3,))), (glEnable, target))
    sample(f"Map{n}[fd]", target, *domain, [1, 2, 3], see=calls((control_point, target)))
    sample(f"Eval(Coord{n}[fd]v?|Point{n})", 0, 0, before=calls((mapped,), (POINT["before"],)), see=POINT["see"])
    sample(f"EvalMesh{n}", GL_POINT, 0, 1, 0, 1, before=calls((mapped,), (glTranslatef, 0.125, 0.125, 0)), see=picture)
sample("GetMap[fid]v", GL_MAP1_COLOR_4, GL_DOMAIN, Out(2))
