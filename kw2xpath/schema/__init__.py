"""What is known of the data's structure: the DataGuide+ of the data itself, or a DTD or an XSD."""
