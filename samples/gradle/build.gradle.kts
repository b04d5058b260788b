// gradle test run
plugins {
    application
    id("io.github.reannotate") version "0.1.0"
}

repositories {
    mavenCentral()
}

dependencies {
    implementation("com.google.code.gson:gson:2.13.2")
    implementation("org.apache.commons:commons-lang3:3.18.0")
    testImplementation("junit:junit:4.13.2")
}

application {
    mainClass = "com.acme.App"
}

reannotate {
    dependencies("vendor") {
        modules("org.apache.commons:commons-lang3")
        rules = file("vendor.yaml")
        strict = true
    }
    classes {
        rules = file("own.yaml")
        variables.put("name", "order")
        strict = true
    }
}
