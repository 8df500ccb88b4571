"""The storage-yield study: how large a store must be for a demand and a reliability."""

from windwright.studies.storage_yield.study import StorageYield

__all__ = ["StorageYield"]
