"""Write a proof of something that is known to follow. `simplest` tries the `ways` in order."""
