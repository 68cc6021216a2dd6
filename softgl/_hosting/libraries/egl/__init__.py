"""EGL 1.4, for desktop GL on pbuffers or with no surface. Sections are those of its specification."""
