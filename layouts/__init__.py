"""Components and figures: data in, components out."""
