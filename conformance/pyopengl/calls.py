"""Make every sample call in every form, and pickle the outcomes: `python calls.py OUTCOMES`."""

import contextlib
import ctypes
import importlib
import io
import logging
import pickle
import re
import sys
import warnings

import numpy as np
from OpenGL import GL
from OpenGL.GL import *
from OpenGL.GLUT import *

from conformance.pyopengl import forms
from conformance.pyopengl.kit import SIZE, Out
from conformance.pyopengl.other_samples import OTHERS
from conformance.pyopengl.samples import sample_of
from softgl._binding.arguments import signature_of
from softgl._generated import catalogue, registry


def homes():
    """The module of each command that softgl offers: the first version or extension to have it."""
    found = {}
    for feature, text in catalogue.FEATURES.items():
        vendor, name = feature.removeprefix("GL_").split("_", 1)
        if vendor == "VERSION" or feature in registry.EXTENSIONS:
            for word in text.split():
                found.setdefault(word.partition("=")[0], f"GL.{vendor}.{'GL_' * (vendor == 'VERSION')}{name}")
    return found


def made(arguments):
    return [value() if callable(value) else value for value in arguments]


def typed(values, parameters):
    """Pair each of C's arguments with its numpy type. Inputs become arrays."""
    for parameter in parameters:
        if parameter.is_vector and parameter.length.isdigit():
            count = int(parameter.length)
            value, values = values[:count], values[count:]
        else:
            value, *values = values
        if isinstance(value, Out):
            yield value, np.dtype(value.dtype or parameter.dtype)
        elif parameter.pointers:
            yield np.array(value, parameter.dtype if parameter.code else None), None
        else:
            yield value, parameter.dtype


def guessed(values):
    for value in values:
        kind = "f8" if isinstance(value, float) else "i4" if isinstance(value, int) else None
        yield value.copy() if isinstance(value, np.ndarray) else value, kind and np.dtype(kind)


def in_form(arguments, kind, change):
    """The arguments, and the arrays that their outputs lie in."""
    values, outputs = [], []
    for value, dtype in arguments:
        if isinstance(value, Out):
            outputs.append(np.zeros(value.count, dtype))
            values += [] if kind == "omitted" else [change(outputs[-1]) if kind == "output" else outputs[-1]]
        elif isinstance(value, np.ndarray):
            values.append(change(value) if kind == "input" else value)
        else:
            values.append(change(value, dtype) if kind == "number" and dtype else value)
    return [*values, *change] if kind == "surplus" else values, outputs


def forms_for(arguments, complete):
    kinds = {"surplus": forms.SURPLUS if complete else {}, "plain": {"plain": None}}
    for value, dtype in arguments:
        if isinstance(value, Out):
            kinds["output"] = forms.SHARING | (forms.SINGLE_OUTPUTS if value.count == 1 else {})
            kinds["omitted"] = {"left out": None}
        elif isinstance(value, np.ndarray):
            kinds["input"] = forms.INPUTS
        elif dtype:
            kinds["number"] = forms.NUMBERS
    return [(kind, form, change) for kind, table in kinds.items() for form, change in table.items()]


def described(value):
    """A result as plain data: its kind, and then its values."""
    if isinstance(value, np.ndarray | np.generic):
        return f"{value.dtype}{list(value.shape)}", np.ravel(value).tolist()
    if isinstance(value, ctypes._SimpleCData):
        return type(value).__name__, value.value
    if hasattr(value, "names"):
        return "hit", [value.near, value.far, *map(int, value.names)]
    if hasattr(value, "vertex"):
        return "vertex", value.vertex[:2].tolist()
    if isinstance(value, list | tuple):
        return [described(item) for item in value]
    if isinstance(value, int):
        return int(value)
    return value if isinstance(value, float | bytes | None) else type(value).__name__


@contextlib.contextmanager
def fresh_state():
    glPushAttrib(GL_ALL_ATTRIB_BITS)
    glPushClientAttrib(GL_CLIENT_ALL_ATTRIB_BITS)
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)
    glLoadIdentity()
    yield
    glBindFramebuffer(GL_FRAMEBUFFER, 0)
    glBindVertexArray(0)
    glPopClientAttrib()
    glPopAttrib()


def attempt(function, values):
    try:
        result = function(*values)
    except GLError as error:
        return {"error": error.err}
    except Exception as error:
        return {"refusal": repr(error)[:200]}
    return {
        "result": "an argument"
        if any(result is v for v in values if not isinstance(v, int | None))
        else described(result)
    }


def outcome(function, sample, describe, kind, change):
    with fresh_state():
        arguments = list(describe(made(sample.arguments)))
        if sample.before:
            sample.before()
        values, outputs = in_form(arguments, kind, change)
        found = attempt(function, values)
        if "refusal" in found:  # what follows may need the call to have been made
            attempt(function, in_form(arguments, "plain", None)[0])
        found["outputs"] = described(outputs)
        with contextlib.suppress(GLError):
            found["effect"] = described(
                glGetDoublev(sample.see) if isinstance(sample.see, int) else sample.see and sample.see()
            )
        if sample.after:
            sample.after()
    return found


def outcomes(function, sample, describe, complete=True):
    """One more argument is surplus only if the call is `complete`."""
    with fresh_state():
        arguments = list(describe(made(sample.arguments)))
    return {
        form: outcome(function, sample, describe, kind, change) for kind, form, change in forms_for(arguments, complete)
    }


def survey():
    found, modules = {}, homes()
    for name in registry.COMMANDS:
        if sample := sample_of(registry.ALIASES.get(name, name)):
            parameters = signature_of(name)[1]
            core = GL if modules[name].startswith("GL.VERSION") else importlib.import_module(f"OpenGL.{modules[name]}")
            tried = {name: getattr(core, name)}
            if any(parameter.pointers for parameter in parameters) and name not in registry.ALIASES:
                tried[f"raw.{name}"] = getattr(importlib.import_module(f"OpenGL.raw.{modules[name]}"), name)
            for label, function in tried.items():
                found[label] = outcomes(
                    function, sample, lambda values, parameters=parameters: typed(values, parameters)
                )
    for number, (name, sample) in enumerate(OTHERS):
        module = importlib.import_module("OpenGL." + re.match("gl(ut?)?", name)[0].upper())
        found[f"{name} #{number}"] = outcomes(getattr(module, name), sample, guessed, module is not GL)
    return found


def main(path):
    warnings.simplefilter("ignore")
    logging.disable()
    glutInit()
    glutInitDisplayMode(GLUT_RGBA | GLUT_ALPHA | GLUT_DOUBLE | GLUT_DEPTH | GLUT_STENCIL | GLUT_ACCUM)
    glutInitWindowSize(SIZE, SIZE)
    glutCreateWindow(b"calls")
    with contextlib.redirect_stdout(io.StringIO()), open(path, "wb") as file:  # PyOpenGL prints when it refuses
        pickle.dump(survey(), file)
    glutSwapBuffers()


if __name__ == "__main__":
    main(sys.argv[1])
