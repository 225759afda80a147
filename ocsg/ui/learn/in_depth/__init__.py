"""The slides that the short tour leaves out. Each has a letter after its step, such as 2a."""
