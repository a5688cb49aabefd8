@echo off
rem Double-click to open the review page, or drop a report on this file to verify it.
rem This only finds a Python that can run launcher\start.py, which does the rest.

rem Explorer does not quote a dropped name that holds an ampersand, so its whole line is passed on as text.
setlocal EnableDelayedExpansion
set "PAALTOETS_STARTED_AS=!CMDCMDLINE!"
setlocal DisableDelayedExpansion
rem The current folder is that of the dropped file: nothing in it is to be taken for Python.
set "NoDefaultCurrentDirectoryInExePath=1"
set "START=%~dp0launcher\start.py"
set "STATUS=2"
set "PYTHON="
title paaltoets
if not exist "%START%" goto packed

call :try py -3
call :try python
call :try python3
for /d %%F in ("%LOCALAPPDATA%\Programs\Python\Python3*") do call :try "%%~F\python.exe"
if not defined PYTHON goto missing

%PYTHON% -E "%START%" %*
set "STATUS=%ERRORLEVEL%"
if "%STATUS%"=="0" goto end
goto wait

:try
if defined PYTHON exit /b
call %* -I -c "import tomllib, venv" <nul >nul 2>nul
if "%ERRORLEVEL%"=="0" set PYTHON=%*
exit /b

:packed
echo Pak eerst de hele zip uit, en open dit bestand in de uitgepakte map.
echo First unpack the whole zip, and open this file in the unpacked folder.
goto wait

:missing
echo paaltoets heeft Python 3.11 of nieuwer nodig. Installeer Python 3.14 met de "Windows installer (64-bit)",
echo waarvoor u geen beheerder hoeft te zijn, en open dit bestand daarna opnieuw.
echo paaltoets needs Python 3.11 or later. Install Python 3.14 with the "Windows installer (64-bit)",
echo which needs no administrator, and then open this file again.
echo.
echo     https://www.python.org/downloads/windows/

:wait
echo.
pause

:end
rem A cmd.exe that was started for this file ends here, or it would run what follows an ampersand in a dropped name.
if not defined PYTHON exit /b %STATUS%
%PYTHON% -I -c "import os, sys; sys.exit(' /c ' in os.environ.get('PAALTOETS_STARTED_AS', ''))"
if "%ERRORLEVEL%"=="1" exit %STATUS%
exit /b %STATUS%
