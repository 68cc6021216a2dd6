"""A frame that uses every way of drawing, and a way to interrupt it at any point."""

import contextlib
import dis
import os
import sys

import numpy as np

import softgl
from softgl.gl import *
from tests.drawing import enable_texture, noise, quad, upload

PACKAGE = os.path.dirname(softgl.__file__)
SIZE = 32
_CALLS = {code for name, code in dis.opmap.items() if name.startswith("CALL")}
_CORNERS = np.array([(-0.9, 0.1), (-0.1, 0.1), (-0.5, 0.9)], np.float32)


class Interrupter:
    """Raises KeyboardInterrupt at a numbered point in softgl: where a line starts, or a call has returned."""

    def __init__(self, chosen=None, files=("",)):
        self.chosen, self.files, self.points, self._called = chosen, files, [], False

    def _trace(self, frame, event, argument):
        if event == "call":
            frame.f_trace_opcodes, file = True, frame.f_code.co_filename
            return self._trace if file.startswith((PACKAGE, "<softgl")) and file.endswith(self.files) else None
        if event == "line" or (event == "opcode" and self._called):
            if len(self.points) == self.chosen:
                raise KeyboardInterrupt(f"at {frame.f_code.co_filename}:{frame.f_lineno}")
            self.points.append((frame.f_code, frame.f_lasti))
        self._called = event == "return" or (event == "opcode" and frame.f_code.co_code[frame.f_lasti] in _CALLS)
        return self._trace

    def run(self, action):
        """Returns the interrupt, if it came."""
        # An interrupt in a finalizer makes Python 3.11 drop the tracer while about to call it, so it is held here too.
        previous, tracer = sys.gettrace(), self._trace
        try:
            sys.settrace(tracer)
            action()
        except KeyboardInterrupt as interrupt:
            return interrupt
        finally:
            sys.settrace(previous)

    def distinct(self):
        """The numbers of the first and the last time that each point was passed."""
        last = {point: number for number, point in enumerate(self.points)}
        first = {point: number for number, point in reversed(list(enumerate(self.points)))}
        return sorted({*first.values(), *last.values()})


def make_objects():
    glBindTexture(GL_TEXTURE_2D, 1), upload(noise(8, 8, 4)), enable_texture(), glDisable(GL_TEXTURE_2D)
    glBindFramebuffer(GL_FRAMEBUFFER, 1)
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 1, 0)
    glBindFramebuffer(GL_FRAMEBUFFER, 0)
    glNewList(1, GL_COMPILE_AND_EXECUTE)
    glPushMatrix(), glTranslatef(0.5, -0.5, 0), glEnable(GL_BLEND), glBlendFunc(GL_ONE, GL_ONE)
    glColor3f(0, 0.25, 0), glRectf(0, 0, 0.3, 0.3), glDisable(GL_BLEND), quad(-0.3, -0.3, 0, 0), glPopMatrix()
    glEndList()


def _draw_to_texture():
    glBindFramebuffer(GL_FRAMEBUFFER, 1), glPushAttrib(GL_VIEWPORT_BIT), glViewport(0, 0, 8, 8)
    glClear(GL_COLOR_BUFFER_BIT), glColor3f(1, 0, 1), glRectf(-1, -1, 0, 0)
    glPopAttrib(), glBindFramebuffer(GL_FRAMEBUFFER, 0)


def frame():
    """It relies on the materials, and on all else that it pushes, being as they first were."""
    glBindFramebuffer(GL_FRAMEBUFFER, 0), glLoadIdentity(), glDisable(GL_BLEND)
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)
    _draw_to_texture()
    glRotatef(10, 0, 0, 1), glCallList(1), glTranslatef(0, 0.2, 0), glCallList(1), glCallList(1)
    glPushAttrib(GL_ENABLE_BIT | GL_LIGHTING_BIT | GL_CURRENT_BIT)
    glEnable(GL_TEXTURE_2D), glColor3f(1, 1, 1), quad(-0.9, -0.9, 0, 0), glDisable(GL_TEXTURE_2D)
    glEnable(GL_LIGHTING), glEnable(GL_LIGHT0), glEnable(GL_DEPTH_TEST), glRectf(0.2, 0.2, 0.5, 0.5)
    glMaterialfv(GL_FRONT, GL_DIFFUSE, (1, 0, 0, 1)), glRectf(0.3, 0.3, 0.7, 0.7), glPopAttrib()
    glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT), glEnableClientState(GL_VERTEX_ARRAY)
    glVertexPointer(2, GL_FLOAT, 0, _CORNERS), glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_BYTE, b"\0\1\2")
    glPopClientAttrib(), glColor3f(1, 1, 0), glWindowPos2i(2, 20)
    glBitmap(8, 2, 0, 0, 9, 0, noise(2, 4)), glDrawPixels(2, 2, GL_RGBA, GL_UNSIGNED_BYTE, noise(2, 2, 4))
    glFinish()


def recover():
    """Close whatever is open. Then draw with the state as it was left, so that anything wrong in it is remembered."""
    with contextlib.suppress(softgl.GLError):
        glEnd()
    if glGetIntegerv(GL_LIST_INDEX):
        glEndList()
    if glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE:
        glClear(GL_COLOR_BUFFER_BIT), glRectf(-1, -1, 1, 1), glBitmap(8, 1, 0, 0, 1, 1, b"\xff")
    stacks = (GL_ATTRIB_STACK_DEPTH, 0, glPopAttrib), (GL_CLIENT_ATTRIB_STACK_DEPTH, 0, glPopClientAttrib)
    for depth, least, pop in (*stacks, (GL_MODELVIEW_STACK_DEPTH, 1, glPopMatrix)):
        while glGetIntegerv(depth) > least:
            pop()


def _picture(context):
    return context.color.tobytes() + context.depth.tobytes()


def faults_after_interrupts(warm, every=1):
    """Interrupt a new context's objects and first frame, or a later frame. Returns where that spoiled the next."""

    def attempt(interrupter):
        with softgl.GLContext(SIZE, SIZE) as context:
            if warm:
                make_objects(), frame()
            interrupt = interrupter.run(frame if warm else lambda: (make_objects(), frame()))
            recover(), warm or make_objects(), frame()
            return interrupt, _picture(context)

    attempt(Interrupter())  # loads the kernels
    counting = Interrupter()
    expected, faults = attempt(counting)[1], []
    assert len(counting.distinct()) > 500
    for number in counting.distinct()[::every]:
        interrupt, picture = attempt(Interrupter(number))
        faults += [(number, interrupt)] if picture != expected else []
    return faults
