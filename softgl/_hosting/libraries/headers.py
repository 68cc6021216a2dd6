"""The C prototypes of all but GL's own commands. Each function is in the module that its header names.

A function there takes and returns numbers, with an integer for a handle or `void*`, bytes for `char*`, and something
to index, or None, for any other pointer.
"""

import ctypes
import functools
import importlib
import re
from collections.abc import Callable
from typing import Any, NamedTuple

from softgl._generated import registry
from softgl._native.callbacks import c_function, lasting, remember_thread
from softgl.cabi import get_proc_address

_HEADERS = {
    "osmesa": """
        OSMesaContext OSMesaCreateContext(enum, OSMesaContext)
        OSMesaContext OSMesaCreateContextExt(enum, int, int, int, OSMesaContext)
        OSMesaContext OSMesaCreateContextAttribs(int*, OSMesaContext)
        void OSMesaDestroyContext(OSMesaContext)
        byte OSMesaMakeCurrent(OSMesaContext, void*, enum, int, int)
        OSMesaContext OSMesaGetCurrentContext()
        void OSMesaPixelStore(int, int)
        void OSMesaGetIntegerv(int, int*)
        byte OSMesaGetDepthBuffer(OSMesaContext, int*, int*, int*, address*)
        byte OSMesaGetColorBuffer(OSMesaContext, int*, int*, int*, address*)
    """,
    "egl.displays": """
        int eglGetError()
        enum eglQueryDevicesEXT(int, EGLDeviceEXT*, int*)
        char* eglQueryDeviceStringEXT(EGLDeviceEXT, int)
        enum eglQueryDeviceAttribEXT(EGLDeviceEXT, int, address*)
        enum eglQueryDisplayAttribEXT(EGLDisplay, int, address*)
        EGLDisplay eglGetDisplay(address)
        EGLDisplay eglGetPlatformDisplay(enum, address, void*)
        EGLDisplay eglGetPlatformDisplayEXT(enum, address, void*)
        enum eglInitialize(EGLDisplay, int*, int*)
        enum eglTerminate(EGLDisplay)
        char* eglQueryString(EGLDisplay, int)
    """,
    "egl.configs": """
        enum eglGetConfigs(EGLDisplay, EGLConfig*, int, int*)
        enum eglChooseConfig(EGLDisplay, int*, EGLConfig*, int, int*)
        enum eglGetConfigAttrib(EGLDisplay, EGLConfig, int, int*)
    """,
    "egl.surfaces": """
        EGLSurface eglCreatePbufferSurface(EGLDisplay, EGLConfig, int*)
        enum eglDestroySurface(EGLDisplay, EGLSurface)
        enum eglQuerySurface(EGLDisplay, EGLSurface, int, int*)
        enum eglSurfaceAttrib(EGLDisplay, EGLSurface, int, int)
        enum eglSwapBuffers(EGLDisplay, EGLSurface)
        enum eglSwapInterval(EGLDisplay, int)
    """,
    "egl.contexts": """
        enum eglBindAPI(enum)
        enum eglQueryAPI()
        EGLContext eglCreateContext(EGLDisplay, EGLConfig, EGLContext, int*)
        enum eglDestroyContext(EGLDisplay, EGLContext)
        enum eglMakeCurrent(EGLDisplay, EGLSurface, EGLSurface, EGLContext)
        EGLContext eglGetCurrentContext()
        EGLDisplay eglGetCurrentDisplay()
        EGLSurface eglGetCurrentSurface(int)
        enum eglQueryContext(EGLDisplay, EGLContext, int, int*)
        enum eglReleaseThread()
        enum eglWaitClient()
        enum eglWaitGL()
        enum eglWaitNative(int)
    """,
    "egl.refusals": """
        EGLSurface eglCreateWindowSurface(EGLDisplay, EGLConfig, address, void*)
        EGLSurface eglCreatePixmapSurface(EGLDisplay, EGLConfig, address, void*)
        EGLSurface eglCreatePlatformWindowSurface(EGLDisplay, EGLConfig, address, void*)
        EGLSurface eglCreatePlatformWindowSurfaceEXT(EGLDisplay, EGLConfig, address, void*)
        EGLSurface eglCreatePlatformPixmapSurface(EGLDisplay, EGLConfig, address, void*)
        EGLSurface eglCreatePlatformPixmapSurfaceEXT(EGLDisplay, EGLConfig, address, void*)
        EGLSurface eglCreatePbufferFromClientBuffer(EGLDisplay, enum, address, EGLConfig, void*)
        enum eglCopyBuffers(EGLDisplay, EGLSurface, address)
        enum eglBindTexImage(EGLDisplay, EGLSurface, int)
        enum eglReleaseTexImage(EGLDisplay, EGLSurface, int)
        address eglCreateImage(EGLDisplay, EGLContext, enum, address, void*)
        enum eglDestroyImage(EGLDisplay, address)
        address eglCreateSync(EGLDisplay, enum, void*)
        enum eglDestroySync(EGLDisplay, address)
        int eglClientWaitSync(EGLDisplay, address, int, address)
        enum eglWaitSync(EGLDisplay, address, int)
        enum eglGetSyncAttrib(EGLDisplay, address, int, void*)
    """,
    "glx": """
        address glXGetCurrentContext()
    """,
    "glu": """
        char* gluGetString(enum)
        char* gluErrorString(enum)
        byte gluCheckExtension(char*, char*)
        void gluOrtho2D(double, double, double, double)
        void gluPerspective(double, double, double, double)
        void gluLookAt(double, double, double, double, double, double, double, double, double)
        void gluPickMatrix(double, double, double, double, int*)
        int gluProject(double, double, double, double*, double*, int*, double*, double*, double*)
        int gluUnProject(double, double, double, double*, double*, int*, double*, double*, double*)
        int gluUnProject4(double, double, double, double, double*, double*, int*, double, double,
            double*, double*, double*, double*)
        int gluScaleImage(enum, int, int, enum, void*, int, int, enum, void*)
        int gluBuild1DMipmaps(enum, int, int, enum, enum, void*)
        int gluBuild2DMipmaps(enum, int, int, int, enum, enum, void*)
        int gluBuild3DMipmaps(enum, int, int, int, int, enum, enum, void*)
        int gluBuild1DMipmapLevels(enum, int, int, enum, enum, int, int, int, void*)
        int gluBuild2DMipmapLevels(enum, int, int, int, enum, enum, int, int, int, void*)
        int gluBuild3DMipmapLevels(enum, int, int, int, int, enum, enum, int, int, int, void*)
        GLUquadric gluNewQuadric()
        void gluDeleteQuadric(GLUquadric)
        void gluQuadricCallback(GLUquadric, enum, address)
        void gluQuadricDrawStyle(GLUquadric, enum)
        void gluQuadricNormals(GLUquadric, enum)
        void gluQuadricOrientation(GLUquadric, enum)
        void gluQuadricTexture(GLUquadric, byte)
        void gluCylinder(GLUquadric, double, double, double, int, int)
        void gluDisk(GLUquadric, double, double, int, int)
        void gluPartialDisk(GLUquadric, double, double, int, int, double, double)
        void gluSphere(GLUquadric, double, int, int)
        GLUtesselator gluNewTess()
        void gluDeleteTess(GLUtesselator)
        void gluTessCallback(GLUtesselator, enum, address)
        void gluTessProperty(GLUtesselator, enum, double)
        void gluGetTessProperty(GLUtesselator, enum, double*)
        void gluTessNormal(GLUtesselator, double, double, double)
        void gluTessBeginPolygon(GLUtesselator, address)
        void gluTessBeginContour(GLUtesselator)
        void gluTessVertex(GLUtesselator, double*, address)
        void gluTessEndContour(GLUtesselator)
        void gluTessEndPolygon(GLUtesselator)
        void gluBeginPolygon(GLUtesselator)
        void gluNextContour(GLUtesselator, enum)
        void gluEndPolygon(GLUtesselator)
        GLUnurbs gluNewNurbsRenderer()
        void gluDeleteNurbsRenderer(GLUnurbs)
        void gluNurbsCallback(GLUnurbs, enum, address)
        void gluNurbsCallbackData(GLUnurbs, address)
        void gluNurbsCallbackDataEXT(GLUnurbs, address)
        void gluNurbsProperty(GLUnurbs, enum, float)
        void gluGetNurbsProperty(GLUnurbs, enum, float*)
        void gluLoadSamplingMatrices(GLUnurbs, float*, float*, int*)
        void gluBeginCurve(GLUnurbs)
        void gluEndCurve(GLUnurbs)
        void gluBeginSurface(GLUnurbs)
        void gluEndSurface(GLUnurbs)
        void gluBeginTrim(GLUnurbs)
        void gluEndTrim(GLUnurbs)
        void gluNurbsCurve(GLUnurbs, int, float*, int, float*, int, enum)
        void gluNurbsSurface(GLUnurbs, int, float*, int, float*, int, int, float*, int, int, enum)
        void gluPwlCurve(GLUnurbs, int, float*, int, enum)
    """,
}
NUMBERS: dict[str, Any] = {
    "void": None, "byte": ctypes.c_ubyte, "int": ctypes.c_int, "enum": ctypes.c_uint, "float": ctypes.c_float,
    "double": ctypes.c_double,
}  # fmt: skip
LOOK_UPS = "OSMesaGetProcAddress", "eglGetProcAddress", "glXGetProcAddress", "glXGetProcAddressARB"


class Prototype(NamedTuple):
    module: str
    result: str
    parameters: list[str]


PROTOTYPES = {
    name: Prototype(f"{__package__}.{module}", result, re.findall(r"[\w*]+", parameters))
    for module, header in _HEADERS.items()
    for result, name, parameters in re.findall(r"(\S+) (\w+)\(([^)]*)\)", header)
}


def is_array(kind: str) -> bool:
    return kind.endswith("*") and kind not in ("char*", "void*")


def c_type(kind: str) -> Any:
    if is_array(kind):
        return ctypes.POINTER(c_type(kind[:-1]))
    return ctypes.c_char_p if kind == "char*" else NUMBERS.get(kind, ctypes.c_size_t)


@functools.cache
def implementation(name: str) -> Callable[..., Any]:
    return getattr(importlib.import_module(PROTOTYPES[name].module), name)


@functools.cache
def _c_function(name: str) -> int:
    _, result, parameters = PROTOTYPES[name]
    arrays = [is_array(kind) for kind in parameters]

    def call(*arguments: Any) -> Any:
        remember_thread()
        answer = implementation(name)(
            *((v or None) if array else v for v, array in zip(arguments, arrays, strict=True))
        )
        return lasting(answer) if isinstance(answer, bytes) else answer

    return c_function(call, ctypes.c_size_t if result == "char*" else c_type(result), list(map(c_type, parameters)))


@functools.cache
def _look_up() -> int:
    return c_function(address_of, ctypes.c_size_t, [ctypes.c_char_p])


def address_of(name: str | bytes | None) -> int | None:
    """Any of NAMES as a C function, as every GetProcAddress gives it."""
    name = name.decode("latin-1") if isinstance(name, bytes) else name or ""
    return _look_up() if name in LOOK_UPS else _c_function(name) if name in PROTOTYPES else get_proc_address(name)


NAMES = *registry.COMMANDS, *PROTOTYPES, *LOOK_UPS
