"""What people signed, entered, decided and did. All of it stands in one hash chain."""
