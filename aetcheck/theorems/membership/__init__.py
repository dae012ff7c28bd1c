"""Definition 3.1 of Darvay and Rigó (2022): the class, and the best constants L1 and L2."""
