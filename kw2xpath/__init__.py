"""Search XML by keywords, and get the XPath that selects exactly the results."""
