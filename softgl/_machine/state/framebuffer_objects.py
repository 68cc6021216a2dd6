"""Renderbuffers, framebuffer objects, and when they are complete (ARB_framebuffer_object, section 4.4)."""

from typing import NamedTuple

from softgl._generated import enums as GL
from softgl._machine.state.storage import Storage
from softgl._machine.state.textures import Texture
from softgl._pipeline import limits
from softgl._pipeline.framebuffer import Framebuffer
from softgl._pipeline.pixels.formats import COLOR, DEPTH, STENCIL, Layout
from softgl._pipeline.pixels.internal_formats import RENDERBUFFER_FORMATS
from softgl._pipeline.surfaces import Surface
from softgl.errors import GLError, enum_name

COLOR_ATTACHMENTS = range(GL.COLOR_ATTACHMENT0, GL.COLOR_ATTACHMENT0 + limits.COLOR_ATTACHMENTS)
# The kind of pixel that each attachment point holds.
POINTS = dict.fromkeys(COLOR_ATTACHMENTS, COLOR) | {GL.DEPTH_ATTACHMENT: DEPTH, GL.STENCIL_ATTACHMENT: STENCIL}
_WORDS = {COLOR: "colours", DEPTH: "depths", STENCIL: "stencil values"}
_NO_STORAGE = Storage(GL.RGBA, RENDERBUFFER_FORMATS[GL.RGBA], (0, 0, 0))


class Renderbuffer:
    dimensions = 2

    def __init__(self, name: int) -> None:
        self.name, self.storage = name, _NO_STORAGE

    def image(self, face: int, level: int) -> Storage:
        return self.storage


class Attachment(NamedTuple):
    owner: Texture | Renderbuffer
    face: int = 0
    level: int = 0
    layer: int = 0

    @property
    def storage(self) -> Storage:
        return self.owner.image(self.face, self.level)

    def layout(self, point: int) -> Layout | None:
        """Of the plane that serves an attachment point, if the image has one."""
        return next((layout for layout in self.storage.format.layouts if layout.kind == POINTS[point]), None)

    def fault(self, point: int) -> str:
        """Why it cannot be drawn into there, or nothing (section 4.4.4.1)."""
        storage, dimensions = self.storage, self.owner.dimensions
        inner = [extent - 2 * storage.border * (axis < dimensions) for axis, extent in enumerate(storage.size)]
        if min(inner) <= 0:
            giver = "glTexImage" if isinstance(self.owner, Texture) else "glRenderbufferStorage"
            return f"has no pixels; give it some with {giver}"
        if self.layer >= inner[2]:
            return f"has {inner[2]} layers, so there is no layer {self.layer}"
        if self.layout(point) is None:
            return f"has the format {enum_name(storage.internal_format)}, which holds no {_WORDS[POINTS[point]]}"
        return ""

    def surface(self, point: int) -> Surface:
        layout = self.layout(point)
        assert layout is not None
        return self.storage.surface(layout, self.layer, self.owner.dimensions)

    def __str__(self) -> str:
        if isinstance(self.owner, Renderbuffer):
            return f"renderbuffer {self.owner.name}"
        return f"level {self.level} of texture {self.owner.name}"


class Status(NamedTuple):
    code: int
    reason: str = ""


_COMPLETE = Status(GL.FRAMEBUFFER_COMPLETE)


def _status_of(attachments: dict[int, Attachment]) -> Status:
    if not attachments:
        return Status(GL.FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT, "nothing is attached to it")
    for point, attachment in attachments.items():
        if fault := attachment.fault(point):
            return Status(GL.FRAMEBUFFER_INCOMPLETE_ATTACHMENT, f"its {enum_name(point)}, {attachment}, {fault}")
    (first, a), *others = ((enum_name(point), attachment.storage) for point, attachment in attachments.items())
    for other, b in others:
        if a.samples != b.samples:
            reason = f"its {first} has {a.samples} samples for each pixel, but its {other} has {b.samples}"
            return Status(GL.FRAMEBUFFER_INCOMPLETE_MULTISAMPLE, reason)
        if a.fixed_locations != b.fixed_locations:
            return Status(
                GL.FRAMEBUFFER_INCOMPLETE_MULTISAMPLE, f"its {first} and {other} differ in fixedsamplelocations"
            )
    return _COMPLETE


class FramebufferObject(Framebuffer):
    """It is as large as what its attachments have in common. While they are at fault, it has no buffers and no size."""

    def __init__(self, name: int) -> None:
        super().__init__(GL.COLOR_ATTACHMENT0)
        self.name = name
        self.attachments: dict[int, Attachment] = {}
        self.refresh()

    @property
    def is_stale(self) -> bool:
        """Whether an attached texture or renderbuffer has been given other memory since `refresh`."""
        return [attachment.storage for attachment in self.attachments.values()] != self._storages

    def refresh(self) -> None:
        status = _status_of(self.attachments)
        usable = self.attachments if status is _COMPLETE else {}
        surfaces = {
            point if point in COLOR_ATTACHMENTS else POINTS[point]: a.surface(point) for point, a in usable.items()
        }
        shapes = [surface.values.shape[:3] for surface in surfaces.values()] or [(1, 0, 0)]
        self.samples, self.height, self.width = map(min, zip(*shapes, strict=True))
        self.depth_bits = self.component_bits(GL.DEPTH_ATTACHMENT).get("D", 0) if usable else 0
        self.stencil_bits = self.component_bits(GL.STENCIL_ATTACHMENT).get("S", 0) if usable else 0
        self._status, self._surfaces = status, surfaces
        self.postponing = surfaces[DEPTH] if DEPTH in surfaces and surfaces[DEPTH].ledger else None
        self.depth_is_float = bool(self.depth_bits) and usable[GL.DEPTH_ATTACHMENT].storage.format.is_float
        self._storages = [attachment.storage for attachment in self.attachments.values()]

    def component_bits(self, buffer: int) -> dict[str, int]:
        attachment = self.attachments.get(buffer)
        return attachment.storage.format.component_bits if attachment and all(attachment.storage.size) else {}

    def color_planes(self, buffer: int) -> tuple[int, ...]:
        return (buffer,) if buffer in self._surfaces else ()

    def surface(self, name: int) -> Surface:
        return self._surfaces[name]

    @property
    def status(self) -> Status:
        """Both buffers start as attachment 0. Since OpenGL 4.1, programs that attach no colours leave them so."""
        for buffer, use in (self.draw_buffer, "DRAW"), (self.read_buffer, "READ"):
            if buffer > GL.COLOR_ATTACHMENT0 and buffer not in self._surfaces and self._status is _COMPLETE:
                code = getattr(GL, f"FRAMEBUFFER_INCOMPLETE_{use}_BUFFER")
                return Status(code, f"its {use.lower()} buffer is {enum_name(buffer)}, where nothing is attached")
        return self._status

    def check_complete(self) -> None:
        code, reason = self.status
        if reason:
            message = f"{self} is incomplete ({enum_name(code)}): {reason}"
            raise GLError(GL.INVALID_FRAMEBUFFER_OPERATION, message)
