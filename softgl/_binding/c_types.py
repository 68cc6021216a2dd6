"""The struct module's code for each of GL's C types."""

CODES = {
    "GLboolean": "?",
    "GLbyte": "b",
    "GLubyte": "B",
    "GLshort": "h",
    "GLushort": "H",
    "GLint": "i",
    "GLsizei": "i",
    "GLuint": "I",
    "GLenum": "I",
    "GLbitfield": "I",
    "GLintptr": "q",
    "GLsizeiptr": "q",
    "GLintptrARB": "q",
    "GLsizeiptrARB": "q",
    "GLfloat": "f",
    "GLdouble": "d",
    "void": "",
}
