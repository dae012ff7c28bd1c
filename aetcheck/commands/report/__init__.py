"""aetcheck report: the verdict, the plots and a short run in one HTML file."""
