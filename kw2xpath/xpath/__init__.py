"""From selections to XPath: a tree first, in one of the styles, and text only in `render`."""
