"""Finding the locations of addresses, with a Nominatim or Photon server."""
