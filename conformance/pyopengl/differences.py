"""Each way in which the stand-in differs from PyOpenGL on purpose: a pattern for what the tests find, and the reason.

Two are in no table. The stand-in has more modules, names and forms of argument, as what works in softgl.gl works in it
too. And a GL error between glBegin and glEnd is raised by the call that made it, where PyOpenGL waits for glEnd.
"""


def either(*patterns):
    return "|".join(f"(?:{pattern})" for pattern in patterns)


_IN = r"OpenGL\.(raw\.)?"
_NEWER = r"EXT\.framebuffer_blit_layers|EXT\.shader_samples_identical|MESA\.texture_const_bandwidth|NV\.\w+_std430\w+"
MODULES = {
    rf"{_IN}(GLES\d|GLSC2|GL\.(ANGLE|ARM|DMP|FJ|IMG|QCOM|VIV))\b.*": "softgl is not OpenGL ES.",
    rf"{_IN}(GLX|WGL|CGL|Tk|EGL\.(debug|devices|gbmdevice))\b.*": "These need a real window system or device.",
    rf"{_IN}GL\.({_NEWER})": "These extensions are newer than Debian's copy of Khronos's registry.",
    r"OpenGL\.(raw\.EGL\.)?_.*": "These are private to PyOpenGL.",
}

# The tests find "name in OpenGL.module".
_MACHINERY = either(
    r"\w+ in OpenGL\.(wrapper|converters|latebind|dispatch|plugins|_null|_opaque|GLU\.glustruct|platform\.\w+|raw)",
    r"\w+ in OpenGL\.(raw\.GL\._(?!types)|arrays\.(?!vbo|arraydatatype|_arrayconstants))\w+",
    r"(ARRAY_TYPE_TO_CONSTANT|GL_(CHAR|HALF_NV|VOID_P|INTPTR|SIZEIPTR|INTERLEAVED_ARRAY_POINTER)) in .*",
    r"(GLOBAL_REGISTRY|GLUT(\w*Callback|_GUARD_CALLBACKS)?|GLUQuerier|GL(int|enum)Array|GL_\d_\d\w*) in .*",
    r"(as_int|buffer_offset|converters|imaging|vboimplementation) in OpenGL.GL",
    r"(quadrics|projection|glustruct|tess|glunurbs) in OpenGL.GLU",
    r"(available|lazy|logs|osx|\w+Context|CurrentContextIsValid|fg\w+|FUNCTION_TYPE|INITIALIZED|PLATFORM) in .*GLUT",
    r"(?!gl[A-Zu]|GL[A-Za-z_])\w+ in OpenGL(?!\.GL(UT?)?$).*",
)
NAMES = {
    _MACHINERY: "PyOpenGL's machinery for calling C, and what its modules import for themselves, have no counterpart.",
    rf"\w+ in {_IN}(EGL|osmesa)\b.*": "These have only what rendering off screen needs.",
    rf"\w+ in {_IN}GLE\b.*": "softgl has no GLE. The module imports, as programs do that by habit.",
    r"(glGetSync|glGetObjectParameterivARB|GLDEBUGPROCAMD|GLVULKANPROCNV|glNamed\w+OVR) in .*": (
        "These serve features that softgl lacks, and the registry does not have them there."
    ),
    r"(GL_TIMEOUT_IGNORED|GLUT_(FULL_SCREEN|DIRECT_RENDERING|KEY_(BEGIN|DELETE|NUM_LOCK))) in .*": (
        "PyOpenGL's values are wrong. These are the registry's and freeglut's."
    ),
}

# The tests find "part of command with form". A command with a number is from other_samples.py.
_TYPED = r"gl(VertexPointer[fi]|DrawPixelsub|Tex(Sub)?Image2Dub) #\d+"
_UNCONVERTED = r"raw\.\w+|glu\w+ #\d+|gl(InterleavedArrays|CallLists|\w+Pointer(EXT)?|\w+3DEXT)"
CALLS = {
    rf"(effect|result) of ({_UNCONVERTED}) with strided|effect of ({_UNCONVERTED}) with float64": (
        "PyOpenGL hands these arrays to C unconverted, which reads nonsense. The stand-in reads their values."
    ),
    r"result of gl(Draw(Range)?Elements|InterleavedArrays|\w+Pointer|GetMap)\w*( #\d+)? with .*": (
        "These have no result in C. PyOpenGL returns nothing, the array, or its own copy of it, by no rule."
    ),
    r"result of gl(Gen|Get)\w+ with ((bare )?typed pointer|ctypes number)|result of glGetTexImage with c_void_p": (
        "An output given by pointer is returned as it came. PyOpenGL returns a by-product of its conversions."
    ),
    r"result of glGenQueriesARB with .*": "A suffixed name is the core's function, which never unpacks its array.",
    r"result of gl(GenLists|MapBuffer(ARB)?) with .*": "Each GL chooses its own names and addresses.",
    r"\w+ of glAreTexturesResident( #\d+)? with .*": "All of softgl's textures are resident.",
    rf"\w+ of ({_TYPED}|gl(Color|Buffer\w+|Compressed\w+) #\d+) with (byref|(bare )?typed pointer|c_\w+|bytes)": (
        "These forms measure their array, and a pointer has no size. PyOpenGL makes one up."
    ),
    rf"(error|effect) of {_TYPED} with .*": "An array that is too short for its call is refused, and not read past.",
    r"\w+ of (raw\.)?glMultiDrawElements(EXT)? with numpy (row|matrix)": "Each row holds indices, as in softgl.gl.",
}

UNTRIED = {
    r"gl\w*(Color(Sub)?Table|Convolution|SeparableFilter|Histogram|Minmax)\w*": "Mesa no longer has ARB_imaging.",
}
