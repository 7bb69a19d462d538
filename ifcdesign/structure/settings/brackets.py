"""The settings for corbels and dapped ends."""

from ifcdesign.structure.settings.base import SettingsGroup


class BracketSettings(SettingsGroup):
    pass
