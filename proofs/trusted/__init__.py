"""What the proofs take on trust: how Python becomes logic, and what the definitions are."""
