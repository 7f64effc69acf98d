@echo off
rem Double-click to open the Food Distribution Planner. Any arguments go to wfp-planner.
setlocal
set "LAUNCHER="
python -c "import sys" >nul 2>nul && set "LAUNCHER=python"
py -3 -c "import sys" >nul 2>nul && set "LAUNCHER=py -3"
if not defined LAUNCHER (
    echo Python was not found. Install Python 3.13 from python.org, and start again.
    pause
    exit /b 1
)
%LAUNCHER% "%~dp0scripts\environment.py" requirements.txt -m wfp_core %*
set "STATUS=%errorlevel%"
if "%~1"=="" if not "%STATUS%"=="0" if not "%STATUS%"=="130" pause
exit /b %STATUS%
