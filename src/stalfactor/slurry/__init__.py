"""The whole-round slurry balance of Dourmad, Pomar and Massé (2003)."""
