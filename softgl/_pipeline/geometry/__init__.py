"""From vertices to primitives in the window (chapter 2): assembly, transformation, lighting and clipping."""
