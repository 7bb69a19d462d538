"""The settings for ties against progressive collapse."""

from ifcdesign.structure.settings.base import SettingsGroup


class TieSettings(SettingsGroup):
    pass
