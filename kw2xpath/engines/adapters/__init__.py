"""The outside engines that come with kw2xpath. Making one raises EngineError if it is not installed."""
