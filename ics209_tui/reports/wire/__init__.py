"""The formats that are read back: text, brief and packed, three spellings of one sheet in one envelope."""
