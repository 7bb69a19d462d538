"""The settings for the joints of braces to concrete columns."""

from ifcdesign.structure.settings.base import SettingsGroup


class BraceJointSettings(SettingsGroup):
    pass
