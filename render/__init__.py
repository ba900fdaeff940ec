"""Results as text and figures. A view describes a result as a `Document`; a format writes it."""
