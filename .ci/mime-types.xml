<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
	<mime-type type="application/x-botarcade-replay">
		<comment>Bot Arcade replay</comment>
		<sub-class-of type="application/json"/>
		<icon name="org.botarcade.app"/>
		<glob pattern="*.replay"/>
	</mime-type>
	<mime-type type="application/x-botarcade-life-world">
		<comment>Bot Arcade Life world</comment>
		<sub-class-of type="application/json"/>
		<icon name="org.botarcade.app"/>
		<glob pattern="*.lifeworld"/>
	</mime-type>
</mime-info>
