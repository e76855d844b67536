"""The five functions of `prokop`. The commands of the same names call them."""
