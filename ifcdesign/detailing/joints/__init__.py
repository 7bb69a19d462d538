"""Designs the joints, once their hosts have their bars."""
