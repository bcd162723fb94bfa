"""File formats. `projectdata.reading` picks among them."""
