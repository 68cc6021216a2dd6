"""The implementation-dependent values."""

WINDOW_SIZE = 16384  # of a context, and of the viewport
TEXTURE_SIZE = 8192
TEXTURE_3D_SIZE = 512
TEXTURE_LEVELS = TEXTURE_SIZE.bit_length()
TEXTURE_UNITS = 8
TEXTURE_LOD_BIAS = 16.0
LIGHTS = 8
CLIP_PLANES = 6
SUBPIXEL_BITS = 8
POINT_SIZE = 255.0
LINE_WIDTH = 255.0
SMOOTH_GRANULARITY = 1 / 16
TABLE_SIZE = 65536  # of pixel maps, colour tables and histograms
CONVOLUTION_SIZE = 31
EVAL_ORDER = 30
MESH_POINTS = 1 << 21  # of one glEvalMesh
LIST_NESTING = 64
MATRIX_STACK_DEPTH = 64
ATTRIB_STACK_DEPTH = 32
NAME_STACK_DEPTH = 128
NAMES_PER_CALL = 1 << 20  # of glGenTextures, glGenBuffers and glGenQueries
