"""The search for a certificate of membership, or for a witness against it."""
