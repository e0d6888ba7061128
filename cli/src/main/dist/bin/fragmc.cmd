@echo off
rem Starts fragmc on Windows. JAVA_HOME picks the Java, FRAGMC_JAVA_OPTS adds to its options, and
rem FRAGMC_CLASSPATH adds jars, such as a backend's.
setlocal
set "JARS=%~dp0..\lib\*"
if defined FRAGMC_CLASSPATH set "JARS=%JARS%;%FRAGMC_CLASSPATH%"
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
set "HEAP=-XX:MaxRAMPercentage=75"

rem Shifting leaves %* as it was.
:scan
if "%~1"=="" goto run
if "%~1"=="--memory" set "HEAP=-Xmx%~2"
shift
goto scan

:run
"%JAVA%" -XX:+UseSerialGC %HEAP% -Djava.awt.headless=true %FRAGMC_JAVA_OPTS% -cp "%JARS%" dev.fragmc.internal.cli.Main %*
exit /b %ERRORLEVEL%
