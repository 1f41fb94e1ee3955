appId: app.planescope.Planescope
productName: Planescope
directories:
  output: release
  buildResources: build/linux
files:
  - dist/{main,preload,renderer}/**
  - docs/**
  - '!node_modules/@electron/fuses'
# A .deb must name a home page, and the manual is the nearest thing.
extraMetadata:
  homepage: file:///opt/Planescope/resources/app/docs/guide.md
# Threads, child processes and koffi's addon all need real files.
asar: false
npmRebuild: false
afterPack: build/after-pack.js
artifactName: planescope-${version}-${arch}.${ext}
publish: null
electronLanguages: [en-US]

fileAssociations:
  - { ext: mcap, mimeType: application/x-mcap, description: MCAP recording }
  - { ext: y4m, mimeType: video/x-yuv4mpeg, description: YUV4MPEG2 video }
  - { ext: yuv, mimeType: video/x-raw-yuv, description: Raw video frames }
  - { ext: mjpeg, mimeType: video/x-mjpeg, description: Motion JPEG stream }

linux:
  target:
    - { target: AppImage, arch: [x64, arm64] }
    - { target: deb, arch: [x64, arm64] }
    - { target: tar.gz, arch: [x64, arm64] }
  executableName: planescope
  icon: renderer/public/icon.png
  category: AudioVideo;Video
  synopsis: See what a V4L2 camera really delivered
  maintainer: The Planescope maintainers

# Left to itself, the AppImage's desktop entry turns the sandbox off. Its start script does that only where it must.
appImage:
  executableArgs: []

deb:
  packageCategory: video
  depends:
    - libgtk-3-0t64 | libgtk-3-0
    - libasound2t64 | libasound2
    - libnss3
    - libgbm1
  recommends:
    - ffmpeg
    - libv4lconvert0t64 | libv4lconvert0
    - openssh-client
