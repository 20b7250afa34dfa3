"""Cover and cross-training (Olivella and Nembhard, 2016)."""
