<?xml version="1.0" encoding="utf-8"?>
<!--
  Tells Windows Terminal about this package's fragments. In your app manifest:
  1. Copy the uap3:Extension element into your Application's Extensions.
  2. Copy xmlns:uap3 to your Package element, and add uap3 to its IgnorableNamespaces.
  3. Ship the public folder in the root of the package.
-->
<Extensions xmlns="http://schemas.microsoft.com/appx/manifest/foundation/windows10"
            xmlns:uap3="http://schemas.microsoft.com/appx/manifest/uap/windows10/3">
@@DECLARATION@@
</Extensions>
