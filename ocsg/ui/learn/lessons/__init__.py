"""The slides. Each lesson has a module, which exports `LESSON`."""
