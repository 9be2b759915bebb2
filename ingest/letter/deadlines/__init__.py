"""What a letter tells its reader to do by a day, or from one."""

from .obligations import read_obligations, without_holidays, without_its_number

__all__ = ["read_obligations", "without_holidays", "without_its_number"]
