// `npm run build:gradle` installs the plugin in the local Maven repository.
pluginManagement {
    repositories {
        mavenLocal()
        mavenCentral()
        gradlePluginPortal()
    }
}

rootProject.name = "gradle-sample"
